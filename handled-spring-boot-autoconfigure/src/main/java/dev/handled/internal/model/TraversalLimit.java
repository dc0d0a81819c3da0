package dev.handled.internal.model;

/**
 * Marks, in an explanation, where a depth or size limit stopped the traversal of an error. The unvisited part may
 * contain a bug.
 */
public enum TraversalLimit {
    HERE;

    @Override
    public String toString() {
        return "The error is too deep or too large to be inspected in full";
    }
}
