package dev.handled.internal.model;

import java.util.Set;

/** The JSON field names that are reserved for the starter. */
public final class StandardFields {

    public static final Set<String> NAMES = Set.of(
            "type",
            "title",
            "status",
            "detail",
            "instance",
            "code",
            "retryable",
            "retryAfter",
            "errors",
            "errorsOmitted",
            "traceId",
            "errorId",
            "causes");

    private StandardFields() {}
}
