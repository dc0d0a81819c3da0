package dev.handled.internal.model;

import java.util.Optional;

/** The catalogue's explanation of each code. The catalogue depends on the package that needs them. */
public interface CodeDescriptions {

    Optional<String> describe(String code);
}
