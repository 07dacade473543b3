"""What makes one English token of several words: fixed expressions, and prefixes that keep their hyphen."""

EXPRESSIONS = tuple(
    expression.strip()
    for expression in """
    new york, new york city, new zealand, new jersey, new mexico, new orleans, new delhi, los angeles, las vegas,
    san francisco, san diego, hong kong, united states, united kingdom, united nations, european union,
    south africa, south korea, north korea, saudi arabia, sri lanka, costa rica, puerto rico, middle east,
    white house, wall street, prime minister, ad hoc, per se, vice versa, status quo, et al., ice cream, hot dog,
    real estate, rock n roll
    """.split(",")
)

# Hyphens part words, except after a prefix that is not a word itself.
HYPHENATED_PREFIXES = """
    anti bi co counter de e ex hyper inter intra mid mis multi neo non post pre pro pseudo quasi re semi socio
    sub tri ultra un vice
""".split()
