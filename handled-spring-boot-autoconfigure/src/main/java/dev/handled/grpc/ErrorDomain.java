package dev.handled.grpc;

import dev.handled.internal.text.GrpcReasons;
import dev.handled.outcome.Outcome;
import dev.handled.property.Extension;
import java.net.URI;
import java.time.temporal.Temporal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;

/**
 * Formats {@code ErrorInfo} and field violations according to AIP-193 when {@code handled.grpc.domain} is set.
 *
 * @param name empty if no domain is set, in which case codes are sent unchanged
 */
record ErrorDomain(String name) {

    private static final Pattern KEY = Pattern.compile("[a-z][a-zA-Z0-9_-]{1,63}");
    private static final Set<String> RESERVED_KEYS = Set.of("errorId", "errorsOmitted", "retryable");

    String reason(String code) {
        return name.isEmpty() ? code : GrpcReasons.of(code);
    }

    /** Returns the extensions that are plain values under names that make valid keys. */
    Map<String, String> metadata(Outcome outcome) {
        Map<String, String> metadata = new LinkedHashMap<>();
        for (Extension extension : name.isEmpty() ? List.<Extension>of() : outcome.properties(Extension.class)) {
            Object value = extension.value();
            if ((value instanceof CharSequence
                            || value instanceof Number
                            || value instanceof Boolean
                            || value instanceof Enum
                            || value instanceof UUID
                            || value instanceof URI
                            || value instanceof Temporal)
                    && KEY.matcher(extension.name()).matches()
                    && !RESERVED_KEYS.contains(extension.name())) {
                metadata.putIfAbsent(
                        extension.name(), value instanceof Enum<?> constant ? constant.name() : value.toString());
            }
        }
        return metadata;
    }
}
