"""Cases that are put together from small pieces, and so know their optimum at any scale."""
