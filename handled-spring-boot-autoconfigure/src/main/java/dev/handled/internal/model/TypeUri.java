package dev.handled.internal.model;

import java.net.URI;

/** The {@code type} that a problem was given. */
public record TypeUri(URI value) {}
