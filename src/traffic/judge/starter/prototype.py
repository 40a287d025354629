def LocateCentre(N: int, P: list[int], S: list[int], D: list[int]) -> int:
    """City i has P[i] fans. Road i joins the cities S[i] and D[i]. Return the arena's city."""
    return 0
