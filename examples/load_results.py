import json
import sys

with open(sys.argv[1], encoding="utf-8") as file:
    result = json.load(file)

print(result["config"]["code"], result["config"]["channel"])
for point in result["points"]:
    print(point["arm"], point["decoder"], point["ebn0_db"], point["bler"], point["bler_low"], point["bler_high"])
