"""The law as dated, cited data: tariffs, levies, taxes and determined rates. It may import the model.

Only `loader` and `figures_2019` read files. Its public names are `nirkh.load_catalogue` and `nirkh.Catalogue`.
"""

__all__: list[str] = []
