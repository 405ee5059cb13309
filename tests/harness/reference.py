"""Checks requests and answers against the daemon's /openapi.json."""

from typing import NamedTuple

from jsonschema import Draft202012Validator
from jsonschema.exceptions import best_match


class Operation(NamedTuple):
    method: str
    path: str
    spec: dict

    def __str__(self):
        return f"{self.method} {self.path}"

    def parameters(self, place):
        return {each["name"]: each["schema"] for each in self.spec["parameters"]
                if each["in"] == place}

    @property
    def bodies(self):
        """By media type."""
        return self.spec.get("requestBody", {}).get("content", {})

    def check(self, answer):
        """Fails unless this is an answer that the operation describes. Gives it back."""
        what = f"{self} answered {answer.status} {answer.body[:300]}"
        response = self.spec["responses"].get(str(answer.status))
        assert response, f"{what}: that status is not listed"
        for header in response.get("headers", {}):
            assert header in answer.headers, f"{what}: it lacks {header}"
        if "content" not in response:
            assert not answer.body, what
            return answer
        media_type = answer.headers.get_content_type()
        assert media_type in response["content"], f"{what}: {media_type} is not listed"
        if media_type.endswith("json"):
            assert_fits(answer.json, response["content"][media_type]["schema"], what)
        return answer


def assert_fits(value, schema, what):
    error = best_match(Draft202012Validator(schema).iter_errors(value))
    assert not error, f"{what}: at {error.json_path}, {error.message[:300]}"


def forms_of(schema):
    """The alternatives of a schema, however deeply they nest."""
    if "anyOf" not in schema:
        return [schema]
    return [form for part in schema["anyOf"] for form in forms_of(part)]


class Reference:
    """Has no $ref left, and allows no member that is not listed: the document must name all."""

    def __init__(self, document):
        self.document = document
        self._targets = {}
        self.schemas = self._expand(document["components"]["schemas"])
        self.operations = {}
        for path, item in self._expand(document["paths"]).items():
            shared = item.pop("parameters", [])
            for method, spec in item.items():
                spec["parameters"] = shared + spec.get("parameters", [])
                operation = Operation(method.upper(), path, spec)
                self.operations[str(operation)] = operation

    def _target(self, reference):
        if reference not in self._targets:
            _, components, kind, name = reference.split("/")
            self._targets[reference] = self._expand(self.document[components][kind][name])
        return self._targets[reference]

    def _expand(self, node):
        if isinstance(node, list):
            return [self._expand(item) for item in node]
        if not isinstance(node, dict):
            return node
        copy = {key: self._expand(value) for key, value in node.items() if key != "$ref"}
        if "properties" in copy:
            copy.setdefault("additionalProperties", False)
        return {**self._target(node["$ref"]), **copy} if "$ref" in node else copy
