"""The sources that a reduction is tried on. They follow from a problem's vocabulary and the assumptions."""
