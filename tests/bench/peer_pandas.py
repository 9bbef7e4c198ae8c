"""What a lab might write in place of `oilslip gc FILE --format csv`: the eight parameters."""

import sys

import numpy as np
import pandas as pd

table = pd.read_csv(sys.argv[1], dtype={"id": str})
alkanes = table.filter(regex=r"^nC\d+$").rename(columns=lambda name: int(name[2:]))
every = alkanes.reindex(columns=range(125))
main = alkanes.idxmax(axis=1)
near = [every.to_numpy()[np.arange(len(table)), main + step] for step in range(-2, 3)]
same, other = near[0] + 6 * near[2] + near[4], 4 * (near[1] + near[3])
results = pd.DataFrame({"sample": table["id"], "main_peak": main})
results["oep"] = np.where(main % 2, same, other) / np.where(main % 2, other, same)
results["pr_ph"] = table["Pr"] / table["Ph"]
results["pr_nc17"] = table["Pr"] / every[17]
results["ph_nc18"] = table["Ph"] / every[18]
light, heavy = (part.sum(axis=1, min_count=1) for part in (every.loc[:, :21], every.loc[:, 22:]))
results["c21minus_c22plus"] = light / heavy
results["c21c22_c28c29"] = (every[21] + every[22]) / (every[28] + every[29])
percent = 100 * alkanes.div(alkanes.sum(axis=1), axis=0)
results.join(percent.add_prefix("percent.")).to_csv(sys.stdout, index=False)
