"""Answers outages with NetworkX: outagesByNetworkX.py NETWORK.json.gz ELEMENT...

Prints, as JSON, the consumers that each element cuts off, how many each element of the network cuts off, and the times.
"""
import gzip
import json
import statistics
import sys
import time

import networkx

network = json.load(gzip.open(sys.argv[1]))
consumers = {name for name, ifc_class in network["elements"] if ifc_class in ("IfcSanitaryTerminal", "IfcOutlet")}
graph = networkx.Graph(network["links"])
graph.remove_nodes_from(network["off"])
graph.add_edges_from(("supply", source) for source in network["sources"])
served = consumers & networkx.node_connected_component(graph, "supply")


def outage(name):
    rest = networkx.restricted_view(graph, [name], [])
    return sorted(served - networkx.node_connected_component(rest, "supply") - {name})


def dependants():
    above = networkx.immediate_dominators(graph.to_directed(), "supply")
    counts = dict.fromkeys(graph, 0)
    for name in served:
        while name != "supply":
            name = above[name]
            counts[name] += 1
    del counts["supply"]
    return counts


def timed(work, *args):
    start = time.perf_counter()
    work(*args)
    return (time.perf_counter() - start) * 1000


asked = sys.argv[2:]
answers = {"version": networkx.__version__, "losses": [outage(name) for name in asked], "dependants": dependants()}
answers["outageMs"] = statistics.median(timed(outage, name) for name in asked)
answers["dependantsMs"] = statistics.median(timed(dependants) for _ in range(5))
json.dump(answers, sys.stdout)
