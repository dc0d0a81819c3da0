package dev.handled.internal;

/** The {@code title} that a problem was given. */
public record Title(String value) {}
