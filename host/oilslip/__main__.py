from oilslip.cli import main

main()
