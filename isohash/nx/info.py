"""What networkx reads about the backend when it is imported. It must import nothing."""

FUNCTIONS = ("is_isomorphic", "vf2pp_all_isomorphisms", "vf2pp_is_isomorphic", "vf2pp_isomorphism")


def get_info() -> dict[str, object]:
    return {
        "backend_name": "isohash",
        "project": "isohash",
        "package": "isohash",
        "short_summary": "Exact, fast graph isomorphism.",
        "functions": {name: {} for name in FUNCTIONS},
    }
