"""Whether a program written for one OpenAPI schema could break under another.

A request may only be allowed more, and an answer may only promise more. The one exception is
stated in the manual: a list of choices in an answer may grow.
"""

_LOWER, _UPPER = ("minimum", "minLength", "minItems"), ("maximum", "maxLength", "maxItems")
_EXACT = ("format", "pattern")


def breaking_changes(old, new):
    return list(_Comparison(old, new).of_paths())


class _Comparison:
    def __init__(self, old, new):
        self.old, self.new = old, new

    def of_paths(self):
        for path, methods in self.old["paths"].items():
            for method, was in methods.items():
                where = f"{method.upper()} {path}"
                if now := self.new["paths"].get(path, {}).get(method):
                    yield from self.of_operation(where, was, now)
                else:
                    yield f"{where} is gone"

    def of_operation(self, where, was, now):
        for key in ("operationId", "security"):
            if was.get(key) != now.get(key):
                yield f"{where}: its {key} changed"
        yield from self.of_shapes(where, _parameters(was), _parameters(now), sent=True)
        before, after = was.get("requestBody", {}), now.get("requestBody", {})
        if after.get("required") and not before.get("required"):
            yield f"{where} now needs a body"
        yield from self.of_content(f"{where} body", before, after, sent=True)
        for status, answer in was["responses"].items():
            if status not in now["responses"]:
                yield f"{where} no longer answers {status}"
            else:
                after = now["responses"][status]
                yield from self.of_content(f"{where} {status}", answer, after, sent=False)

    def of_content(self, where, was, now, sent):
        for kind, content in was.get("content", {}).items():
            if kind not in now.get("content", {}):
                yield f"{where}: {kind} is gone"
            else:
                after = now["content"][kind]["schema"]
                yield from self.of_shapes(where, content["schema"], after, sent)

    def of_shapes(self, where, was, now, sent):
        was, now = _plain(was, self.old), _plain(now, self.new)
        narrow, wide = (was, now) if sent else (now, was)
        if wide["type"] and not (narrow["type"] and narrow["type"] <= wide["type"]):
            yield f"{where}: its type changed"
        for key in _EXACT:
            if key in wide and wide[key] != narrow.get(key):
                yield f"{where}: its {key} changed"
        if "enum" in now and not (
            set(was["enum"]) <= set(now["enum"]) if "enum" in was else not sent
        ):
            yield f"{where}: a choice is gone"
        if sent:
            yield from _stricter(where, was, now)

        for name in set(wide.get("required", ())) - set(narrow.get("required", ())):
            yield f"{where}: {name} {'is now required' if sent else 'may now be missing'}"
        for name, part in was.get("properties", {}).items():
            if name not in now.get("properties", {}):
                yield f"{where}: {name} is gone"
            else:
                yield from self.of_shapes(f"{where}.{name}", part, now["properties"][name], sent)
        for key in ("items", "additionalProperties"):
            if isinstance(was.get(key), dict):
                yield from self.of_shapes(f"{where}[]", was[key], now.get(key) or {}, sent)


def _stricter(where, was, now):
    for keys, sign in ((_LOWER, 1), (_UPPER, -1)):
        for key in keys:
            if key in now and (key not in was or sign * now[key] > sign * was[key]):
                yield f"{where}: its {key} is stricter"
    if "default" in was and was["default"] != now.get("default"):
        yield f"{where}: its default changed"


def _parameters(operation):
    """As one object, so that they are compared as a body's fields are."""
    named = {f"{each['in']}.{each['name']}": each for each in operation.get("parameters", ())}
    return {
        "properties": {name: each["schema"] for name, each in named.items()},
        "required": [name for name, each in named.items() if each.get("required")],
    }


def _plain(shape, document):
    """With references followed, "this or null" folded in, and `type` as a set."""
    if "$ref" in shape:
        return _plain(document["components"]["schemas"][shape["$ref"].rpartition("/")[2]], document)
    kind = shape.get("type", [])
    plain = {**shape, "type": {kind} if isinstance(kind, str) else set(kind)}
    for key in ("allOf", "oneOf", "anyOf"):
        for part in (_plain(each, document) for each in shape.get(key, ())):
            plain = {**part, **plain, "type": plain["type"] | part["type"]}
    return plain
