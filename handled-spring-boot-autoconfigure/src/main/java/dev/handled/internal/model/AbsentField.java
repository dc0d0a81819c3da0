package dev.handled.internal.model;

/**
 * A declared JSON field that is null or could not be read. It is not sent, but a message may still use it as a
 * placeholder.
 */
public record AbsentField(String name) {}
