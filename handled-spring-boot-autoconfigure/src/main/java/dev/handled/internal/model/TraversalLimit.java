package dev.handled.internal.model;

/** Stands in an explanation for the part of an error that a limit kept the walk from. That part may hold a bug. */
public enum TraversalLimit {
    HERE;

    @Override
    public String toString() {
        return "The error is too deep or too large to be judged whole";
    }
}
