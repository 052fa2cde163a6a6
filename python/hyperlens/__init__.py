"""Embed a network in the hyperbolic disk, and predict its missing links.

A network is a NetworkX or igraph graph, a path, or links or a matrix in a DataFrame, an array or a sparse matrix.

>>> import hyperlens, networkx
>>> graph = networkx.powerlaw_cluster_graph(200, 3, 0.5, seed=1)
>>> best = hyperlens.predict(graph, top=20)
>>> list(best.columns[:4])
['source', 'target', 'score', 'probability']
>>> graph.has_edge(best.source[0], best.target[0])
False

Each function starts from nothing. A `Study` keeps its work for many questions, and saves it as a project.
"""

from ._engine import VERSION
from ._errors import DataWarning, Error, InputError, OutputError
from ._functions import (
    check,
    doubt,
    embed,
    evaluate,
    explain,
    generate,
    patterns,
    predict,
    report,
    shortlist,
    show,
    sweep,
    update,
)
from ._options import Options
from ._results import Explanation, Map, Model, Picture, RandomGraph
from ._study import Study

__version__ = VERSION

__all__ = [
    "DataWarning",
    "Error",
    "Explanation",
    "InputError",
    "Map",
    "Model",
    "Options",
    "OutputError",
    "Picture",
    "RandomGraph",
    "Study",
    "check",
    "doubt",
    "embed",
    "evaluate",
    "explain",
    "generate",
    "patterns",
    "predict",
    "report",
    "shortlist",
    "show",
    "sweep",
    "update",
]
