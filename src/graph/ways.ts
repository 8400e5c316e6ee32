/**
 * The ways that a record is open, where one of its attributes says so. `FORTH` is from its source to its target.
 * A `STREET` leads both ways, but yields the way back to a link that is listed in that direction.
 */
export const [UNSTATED, FORTH, BACK, BOTH, STREET, NEITHER] = [0, 1, 2, 3, 4, 5]
