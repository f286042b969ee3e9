"""Answers submax's queries: how many of the houses 0 to 199 are within reach of the chosen masts."""
import json
import sys


def houses_reached(masts):
    return len({house for mast in masts for house in range(200) if abs(house - 5 * mast) <= 3 + mast % 7})


for line in sys.stdin:
    query = json.loads(line)
    print(json.dumps({"id": query["id"], "value": houses_reached(query["set"])}), flush=True)
