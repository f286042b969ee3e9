"""Answers submax's queries: the sales from a spend on tv, radio, search and social. The curves are made up."""
import json
import math
import sys

# For each channel: the most that it can sell, and the spend that gets 63% of that.
CHANNELS = [(900, 60), (200, 25), (500, 20), (300, 30)]


def sales(spend):
    return sum(most * (1 - math.exp(-amount / scale)) for amount, (most, scale) in zip(spend, CHANNELS))


for line in sys.stdin:
    query = json.loads(line)
    print(json.dumps({"id": query["id"], "value": sales(query["x"])}), flush=True)
