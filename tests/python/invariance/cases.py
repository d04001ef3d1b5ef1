"""The list of cases, by the RPCs that each tries.

A case takes a client and a scene, and yields pairs of a label and an answer.
"""

CASES = {}


def case(*rpcs):
    def register(function):
        CASES[function] = rpcs
        return function

    return register
