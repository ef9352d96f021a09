"""What is worked out within one case of `piecewise` may be false outside it, and so must not be kept."""

from contextvars import ContextVar
from functools import cached_property
from typing import TYPE_CHECKING

IN_A_CASE: ContextVar[bool] = ContextVar("inside a case", default=False)

if TYPE_CHECKING:
    cached_outside_cases = cached_property
else:

    class cached_outside_cases(cached_property):
        """A cached property whose value rests on comparisons."""

        def __get__(self, instance, owner=None):
            if instance is not None and IN_A_CASE.get():
                return self.func(instance)
            return super().__get__(instance, owner)
