"""Reads the list of a release's names, and finds those that are gone.

The list's first lines give its notation. What the daemon offers today is given as a JSON Schema.
"""

import re
from dataclasses import dataclass, field


@dataclass
class Name:
    word: str
    required: bool = False
    choices: list = field(default_factory=list)
    forms: list = field(default_factory=list)  # each is a list of Name


def parse(tokens):
    """The names up to a closing brace."""
    names = []
    for token in tokens:
        if token == "}":
            break
        if token == "{":
            names[-1].forms.append(parse(tokens))
        elif token.startswith("("):
            names[-1].choices += token.strip("()").split()
        else:
            names.append(Name(token.rstrip("!"), token.endswith("!")))
    return names


def read_release(path):
    """{subject: [Name]}"""
    short, subjects = {}, {}
    for line in re.sub(r"\n +", " ", path.read_text()).splitlines():
        if not line or line.startswith("#"):
            continue
        head, mark, text = re.fullmatch(r"(.*?)( =|:)(.*)", line).groups()
        text = re.sub(r"(?<![\w-])[A-Z_]{2,}\b", lambda word: short[word[0]], text)
        if mark == ":":
            subjects[head] = parse(iter(re.findall(r"\(.*?\)|[{}]|[^\s{}()]+", text)))
        else:
            short[head] = text
    return subjects


def alternatives(schema):
    """A schema, and all that it offers a choice of or holds a list or map of."""
    inner = [*schema.get("anyOf", []), schema.get("items"), schema.get("additionalProperties")]
    if "x-events" in schema:
        inner.append({"properties": schema["x-events"]})
    return [schema, *(each for part in inner if isinstance(part, dict)
                      for each in alternatives(part))]


def losses(names, schema, path="", in_request=False):
    """What an object's schema lacks of these names, as a list of phrases."""
    found = []
    required = set(schema.get("required", []))
    if in_request:
        newly = required - {name.word for name in names if name.required}
        found += [f"{path}{word} is now needed" for word in sorted(newly)]
    for name in names:
        where = path + name.word
        if name.word not in schema["properties"]:
            found.append(f"{where} is gone")
            continue
        if name.required and not in_request and name.word not in required:
            found.append(f"{where} is no longer always there")
        offered = alternatives(schema["properties"][name.word])
        choices = [word for each in offered for word in each.get("enum", [each.get("const")])]
        found += [f"{where}={word} is gone" for word in name.choices if word not in choices]
        objects = [each for each in offered if "properties" in each] or [{"properties": {}}]
        for form in name.forms:
            found += min((losses(form, each, where + ".", in_request or where == "body")
                          for each in objects), key=len)
    return found


def schema_of(value):
    """The schema that has just the members and words of a value. A list holds alternatives."""
    if isinstance(value, dict):
        return {"properties": {key: schema_of(member) for key, member in value.items()}}
    return {"anyOf": list(map(schema_of, value))} if isinstance(value, list) else {"const": value}
