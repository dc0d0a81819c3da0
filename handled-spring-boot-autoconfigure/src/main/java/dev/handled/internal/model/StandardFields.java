package dev.handled.internal.model;

import java.util.Set;

/** The members of a body that are the starter's to write. */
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
