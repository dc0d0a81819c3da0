package dev.handled.internal.model;

/** A declared member that is null or could not be read. It is not sent, but a text may still name it. */
public record AbsentField(String name) {}
