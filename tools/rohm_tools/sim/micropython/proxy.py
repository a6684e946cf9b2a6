"""Stand-ins on the host for objects that live in MicroPython."""

import weakref
from collections.abc import Callable, Iterator
from typing import Any


class Proxy:
    """Hands every use of itself to MicroPython. Its names are mangled, to hide none of those."""

    def __init__(self, ask: Callable[..., Any]) -> None:
        vars(self)["_Proxy__ask"] = ask

    def __getattr__(self, name: str) -> Any:
        return self.__ask("getattr", self, name)

    def __setattr__(self, name: str, value: Any) -> None:
        self.__ask("setattr", self, name, value)

    def __call__(self, /, *args: Any, **kwargs: Any) -> Any:
        return self.__ask("call", self, *args, **kwargs)

    def __getitem__(self, key: Any) -> Any:
        return self.__ask("getitem", self, key)

    def __setitem__(self, key: Any, value: Any) -> None:
        self.__ask("setitem", self, key, value)

    def __len__(self) -> int:
        return int(self.__ask("len", self))

    def __bool__(self) -> bool:
        return bool(self.__ask("bool", self))

    def __contains__(self, item: Any) -> bool:
        return bool(self.__ask("contains", self, item))

    def __iter__(self) -> Iterator[Any]:
        iterator: Iterator[Any] = self.__ask("iter", self)
        return iterator

    def __next__(self) -> Any:
        return self.__ask("next", self)

    def __dir__(self) -> list[str]:
        return list(self.__ask("dir", self))

    def __repr__(self) -> str:
        return str(self.__ask("repr", self))

    def __str__(self) -> str:
        return str(self.__ask("str", self))

    def __enter__(self) -> Any:
        return self.__getattr__("__enter__")()

    def __exit__(self, *error: object) -> None:
        self.__getattr__("__exit__")(None, None, None)


class Proxies:
    """One proxy for each borrowed object, by its key; the guest keeps it until the proxy dies."""

    def __init__(self, ask: Callable[..., Any]) -> None:
        self._ask = ask
        self._by_key: weakref.WeakValueDictionary[int, Proxy] = weakref.WeakValueDictionary()
        self._keys: weakref.WeakKeyDictionary[Proxy, int] = weakref.WeakKeyDictionary()
        self._borrowed: set[int] = set()

    def resolve(self, key: int) -> Proxy:
        proxy = self._by_key.get(key)
        if proxy is None:
            proxy = self._by_key[key] = Proxy(self._ask)
            self._keys[proxy] = key
            self._borrowed.add(key)
        return proxy

    def refer(self, value: Any) -> int:
        if type(value) is not Proxy:
            raise NotImplementedError(
                f"a {type(value).__name__} cannot cross to MicroPython: make it there, with eval()"
            )
        if value not in self._keys:
            raise ReferenceError("this object is from before a restart, or from another simulation")
        return self._keys[value]

    def take_unused(self) -> list[int]:
        unused = self._borrowed.difference(self._by_key)
        self._borrowed -= unused
        return list(unused)
