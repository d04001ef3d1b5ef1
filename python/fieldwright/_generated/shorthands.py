"""Written by `python tools/generate` from `proto/`. Do not edit."""

# By message: a form of value, its fields, and what it means.
SHORTHANDS: dict[str, list[tuple[str, list[str], str]]] = {
    'Complex': [
        ('complex', ['real', 'imaginary'], 'a real or complex number'),
    ],
    'DeckElement': [
        ('name', ['name'], 'the name of an element'),
    ],
    'ExportItem': [
        ('handle', ['concept'], 'a handle'),
        ('name', ['concept'], 'the name of a concept'),
    ],
    'FileSource': [
        ('path', [], 'the path of a file'),
        ('bytes', ['data'], "the file's bytes"),
        ('handle', ['upload'], 'the handle of an upload'),
    ],
    'MaterialInput': [
        ('handle', ['source'], 'the handle of a material or a material field'),
        ('name', ['source'], 'the name of one'),
    ],
    'FunctionTerm': [
        ('handle', ['function'], 'the handle of a function'),
        ('name', ['function'], 'the name of a function'),
    ],
    'Reals': [
        ('handle', ['list'], 'the handle of a stored list'),
        ('numbers', ['values'], 'one or more numbers'),
        ('name', ['list'], 'the name of a stored list'),
    ],
    'Ref': [
        ('handle', [], 'a handle'),
        ('name', ['name'], 'a name'),
    ],
    'Region': [
        ('name', ['cell_groups'], 'the name of a cell group'),
    ],
    'ResultStep': [
        ('handle', ['result'], 'a handle'),
        ('name', ['result'], 'the name of a result'),
    ],
    'Signal': [
        ('handle', ['source'], 'the handle of a list or a function'),
        ('numbers', ['values'], 'one or more numbers'),
        ('name', ['source'], 'the name of a list or a function'),
    ],
    'TableColumn': [
        ('name', ['name'], 'a name, for a column that a function fills'),
    ],
    'Xyz': [
        ('point', ['x', 'y', 'z'], 'two or three coordinates'),
    ],
}

# The fields of type `Xyz` that a node group may stand for.
POINTS = ('about', 'centre', 'end', 'origin', 'start')
