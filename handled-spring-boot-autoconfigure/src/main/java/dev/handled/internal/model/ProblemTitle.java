package dev.handled.internal.model;

/** The {@code title} that a problem was given. */
public record ProblemTitle(String value) {}
