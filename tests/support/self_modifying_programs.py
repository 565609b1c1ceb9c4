"""Random Befunge and ><> programs that really loop, and that keep data and code in their grid."""

from string import hexdigits

BEFUNGES = ["befunge93", "befunge93-wide"]
FISH = "fish"

# Phrases that seldom fail. Each replaces the top value, and the lap's number lies beneath that.
# Row 5 is data.
_BEFUNGE = r"""
    1+ 1- 3* :* 7/ 7% 0\- 05-/ 05-% ! 5` :9`+ :$ \\ :. :, $"a" "ab"++ "é"+ #1 #@ xyz $0 :*:*:*:*
    :05p $05g 05g+ :15p15g+ :7%5g+ ::7%5p ::5%:p1+ ::99*%9p :99*%9g+ :9%0g+ 99*9*:g+ :01-0p
    ~+ &+ :3%1+/ 9\:!+/ 9\:!+% 123456789++++++++$ $9 :3%:*68*+65p
"""
_FISH = r"""
    1+ 1- 3* 3, 2, 12,+ 32,* 7% 05-% 52,% 5( 5) 5= :~ $$ 1@@@~ :n :9%a+o ~"a" 'a"'++ !; :?!1 ~0
    :&&+ &9&+ :05p ~05g 05g- :15p15g- :1%-:7%5p1 :1%-7%5g :01-:p 01-:g+ :1%-:f%9p1 i+ }{ {} rr
    l+ 1[] 1[:+] 0[1&] 2[r]$ 1[3&] f:*:*:*:*:*+ f:*:*:*:*:**f% :*f:*:*:*:*:*% 1f:*:*:*:*,+ _
"""
# A cell, and the code that leaves a character to write there on each lap.
_REWRITES = [("1+", ":2%68*+"), ("1+", ":9%68*+"), ("1+", ':"("`68*+'), ('"a"+', ':4%"a"+')]


def phrases(lang):
    return [*(_FISH if lang == FISH else _BEFUNGE).split(), " ", " " * 9]


def counted_loop(lang, parts, laps=60):
    """The parts, run for so many laps. The way back is the second row."""
    if lang == FISH:
        start, body = f'"{chr(laps)}"5', "$1-:?!;$" + "".join(parts)
    else:
        start, body = f'"{chr(laps)}"5', "\\1-:!#@_\\" + "".join(parts)
    indent = " " * len(start)
    return f"{start}>{body}v\n{indent}^{' ' * len(body)}<"


def source(lang, chance):
    return chance.choice([hot_loop, hot_loop, _soup])(lang, chance)


def hot_loop(lang, chance, phrase=""):
    parts = [phrase, *chance.choices(phrases(lang), k=chance.randint(1, 3))]
    if chance.random() < 0.3:
        cells, character = chance.choice(_REWRITES)
        column = len('"x"5>') + (8 if lang == FISH else 9) + cells.startswith('"')
        swap = "$" if lang == FISH else "\\"
        if lang == FISH:
            character = character.replace("`", ")")
        parts = [cells, f"{swap}{character}9{column - 9}+0p{swap}", *parts]
    return counted_loop(lang, parts, chance.randint(40, 99))


def _soup(lang, chance):
    """Any commands anywhere. The edges wrap, so most such programs run for long."""
    if lang == FISH:
        cells = hexdigits[:16] * 2 + "::::llll><^v/\\|_#x!!??...+-*,%=()~$@}{r[]&&ggppno i\"'"
    else:
        cells = "0123456789" * 2 + ':::>><<^^vv??__||##+-*/%`!\\$.,&~gggppp"' + " " * 9
    width = chance.randint(3, 14)
    rows = [
        "".join(chance.choices(cells, k=chance.choice([width, chance.randint(0, width)])))
        for _ in range(chance.randint(1, 5))
    ]
    return "12345" * (lang == FISH) + "\n".join(rows)
