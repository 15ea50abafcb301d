"""Reads each file named N.FORMAT with igraph and NetworkX, and saves what they found in N.FORMAT.json."""
import csv
import glob
import json
import math
import warnings

import igraph
import networkx as nx
import scipy.io

warnings.simplefilter("ignore")


def result(nodes, edges):
    """Takes pairs of an id and its attributes, and triples of two ids and a weight."""
    def text(value):
        if isinstance(value, float):
            return "" if math.isnan(value) else "%.15g" % value
        return str(value)

    return {
        "Nodes": [node for node, _ in nodes],
        "Values": [[node, key, text(value)] for node, values in nodes for key, value in values.items() if text(value)],
        "Edges": [{"From": u, "To": v, "Weight": float(w)} for u, v, w in edges],
    }


def from_igraph(g, id_key, made_up=()):
    assert not g.is_directed()
    ids = g.vs[id_key]
    nodes = [(v[id_key], {k: x for k, x in v.attributes().items() if k != id_key and k not in made_up}) for v in g.vs]
    return result(nodes, [(ids[e.source], ids[e.target], e.attributes().get("weight", 1)) for e in g.es])


def from_networkx(g, made_up=lambda node, key, value: False):
    assert not g.is_directed()
    nodes = [(node, {k: x for k, x in values.items() if not made_up(node, k, x)}) for node, values in g.nodes(data=True)]
    return result(nodes, g.edges(data="weight", default=1))


def rows(path, delimiter=","):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.reader(file, delimiter=delimiter))


def edge_table(path, delimiter):
    header, *edges = rows(path, delimiter)
    assert header in (["source", "target"], ["source", "target", "weight"])
    return [(row + [1])[:3] for row in edges]


def igraph_table(path, delimiter):
    return from_igraph(igraph.Graph.TupleList(edge_table(path, delimiter), weights=True), "name")


def networkx_table(path, delimiter):
    g = nx.Graph()
    g.add_weighted_edges_from(edge_table(path, delimiter))
    return from_networkx(g)


def matrix(path):
    header, *lines = rows(path)
    assert header[1:] == [line[0] for line in lines]
    g = igraph.Graph.Weighted_Adjacency([[float(x) for x in line[1:]] for line in lines], mode="undirected", loops=True)
    g.vs["name"] = header[1:]
    return from_igraph(g, "name")


def matrix_market(path):
    with open(path, "rb") as file:
        g = nx.from_scipy_sparse_array(scipy.io.mmread(file))
    return from_networkx(nx.relabel_nodes(g, lambda v: str(v + 1)))


def node_table(path):
    header, *lines = rows(path)
    return result([(line[0], dict(zip(header[1:], line[1:]))) for line in lines], [])


READERS = {
    "edgelist": {
        "igraph": lambda p: from_igraph(igraph.Graph.Read_Ncol(p, directed=False), "name"),
        "NetworkX": lambda p: from_networkx(nx.read_weighted_edgelist(p)),
    },
    "csv": {"igraph": lambda p: igraph_table(p, ","), "NetworkX": lambda p: networkx_table(p, ",")},
    "tsv": {"igraph": lambda p: igraph_table(p, "\t"), "NetworkX": lambda p: networkx_table(p, "\t")},
    "adjlist": {"NetworkX": lambda p: from_networkx(nx.read_adjlist(p))},
    "matrix": {"igraph": matrix},
    "gml": {
        "igraph": lambda p: from_igraph(igraph.Graph.Read_GML(p), "label", ["id"]),
        "NetworkX": lambda p: from_networkx(nx.read_gml(p)),
    },
    "graphml": {
        "igraph": lambda p: from_igraph(igraph.Graph.Read_GraphML(p), "id"),
        "NetworkX": lambda p: from_networkx(nx.read_graphml(p)),
    },
    "gexf": {"NetworkX": lambda p: from_networkx(nx.read_gexf(p), lambda node, key, value: key == "label" and value == node)},
    "pajek": {
        "igraph": lambda p: from_igraph(igraph.Graph.Read_Pajek(p), "name", ["id"]),
        "NetworkX": lambda p: from_networkx(nx.read_pajek(p), lambda node, key, value: key == "id"),
    },
    "dl": {"igraph": lambda p: from_igraph(igraph.Graph.Read_DL(p, directed=False), "name")},
    "mtx": {"NetworkX": matrix_market},
    "nodes": {"csv": node_table},
}

for path in glob.glob("*"):
    found = {}
    for program, read in READERS[path.split(".")[1]].items():
        try:
            found[program] = read(path)
        except Exception as error:
            found[program] = {"Error": repr(error)}
    with open(path + ".json", "w") as file:
        json.dump(found, file)
