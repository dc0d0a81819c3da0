package dev.handled.internal.model;

/** A key of the application's {@code MessageSource} whose text, where there is one, replaces the message that follows. */
public record MessageKey(String value) {}
