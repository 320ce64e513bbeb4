"""Derivations: applying a system's rules to every symbol at once, again and again.

``grammar/_model.py`` names the parts of a rule, with an example. A *group* is the rules that have the
same left side, of which one is picked at random. A *table* is a set of rules, and each generation uses
one. To *draw* means to pick at random, except in the function `draw`.

How `derive` picks its path
---------------------------
All paths give the same word from the same seed. They differ only in speed and memory.

1. **Can the lengths be foreseen?** They can if no rule has a context or a condition, no group has
   a choice, and nothing is cut; tables may still be drawn. Then `_forecast` counts every generation
   without building any, and a word that would be too long is refused at once.

2. **If they can, and no symbol has parameters**, `_expand` builds the last word directly, by
   copying what each symbol has already grown into. Fibonacci's word and most plants go this way.

3. **Anything else is built a generation at a time**, by `_step`. So is all that `generations` and
   `derive_to` give. A step has five parts:

   *Cut* off the branches that are marked for it, if the system has a cut (`_cut`).

   *Match*: which group of rules applies to each symbol? `_matchers` picks for each table the first
   of three ways that can serve it.

   * `BySymbol`, if the table has no context or condition, and the system no symbol with
     parameters: ``a -> ab``.
   * `NeighborTable` also takes short contexts with no bracket in them, though the word may have
     branches: ``a < b > c -> d``.
   * `Search` takes anything: ``A(x) < B(y) : x > y -> C``.

   *Choose*: which rule of that group? `_choices` draws for one symbol at a time. In a word of
   32,768 symbols or more, without parameters, `_bundles` makes the same draws for up to eight symbols
   together; unless the table has too many rules or different probabilities for that.

   *Write* the chosen successors one after another (`_successors`).

   *Compute* their parameters, if there are any (`_parameters`). A formula that draws at random gets
   its numbers from `_dice`.

Choosing and writing run in NumPy until a process has done so much of them that loading numba pays,
which takes some ten million symbols. Contexts and cuts need it sooner.

`_derive.Derivation.word` makes the decisions 1 and 2. `draw` is `derive`, then the rules for drawing
(`_interpret`), and then the turtle.
`ArraySystem`, whose words are rectangles, uses none of this.
"""

import lazy_loader

# The names are listed in __init__.pyi. Each loads on first use, which keeps a small command quick.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
