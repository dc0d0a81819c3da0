package dev.handled.internal;

import java.net.URI;

/** The {@code type} that a problem was given. */
public record TypeUri(URI value) {}
