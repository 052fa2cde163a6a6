"""A network and all that goes with it, as the values of the flags that the engine opens it by."""

from collections.abc import Mapping
from typing import Any

from ._call import Call
from ._companions import links_path, results_paths, spelled_results, table_path
from ._facts import Facts
from ._networks import engine_options, source_of
from ._options import Network
from ._tables import LinkTable


class Input:
    """Hands all that is in memory to `call`. `values` has the keywords, with paths in place of tables."""

    def __init__(self, call: Call, network: Network, options: Mapping[str, Any]) -> None:
        self.source = source_of(network, options)
        self.facts = Facts(call, self.source)
        self.values = values = engine_options(options, self.source)
        call.labels = self.source.labels if isinstance(self.source, LinkTable) else []
        values["file"] = call.path_of("network", self.source)
        releases = enumerate(_releases(values.get("earlier", [])))
        values["earlier"] = [call.path_of(f"earlier[{at}]", source_of(one, options)) for at, one in releases]
        values["confirm"] = links_path(call, "confirm", values.get("confirm"))
        values["coords"] = table_path(call, "coords", values.get("coords"))
        values["tested"] = results_paths(call, values.get("tested"))
        values["result"] = spelled_results(values.get("result"))
        values.update(self.facts.values(values))


def _releases(earlier: Any) -> list[Network]:
    """`earlier` as a list of releases. A list of pairs is a single release."""

    def is_link(one: Any) -> bool:
        is_flat_list = isinstance(one, list) and not all(isinstance(row, tuple | list) for row in one)
        return is_flat_list or isinstance(one, tuple)

    return list(earlier) if isinstance(earlier, list | tuple) and not any(map(is_link, earlier)) else [earlier]
