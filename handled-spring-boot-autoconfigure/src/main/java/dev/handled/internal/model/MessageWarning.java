package dev.handled.internal.model;

/** Says what is wrong with an error's message. It is logged once, if no translation replaces that message. */
public record MessageWarning(String text) {}
