def test_the_image_starts_and_takes_a_key(rig):
    assert rig.display.text().startswith("OILSLIP")
    rig.type("1")
    assert "Sample" in rig.display.text()
