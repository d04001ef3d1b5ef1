"""The dicts and words that methods take, as `TypedDict`s and `Literal`s named as in the proto.

An editor uses them unasked. Import them to annotate a dict that is built apart from its call.
"""

from ._generated.typed import *  # noqa: F403
