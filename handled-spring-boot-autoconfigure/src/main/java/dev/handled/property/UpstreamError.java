package dev.handled.property;

import java.util.Optional;
import org.springframework.util.Assert;

/**
 * The error that an upstream service returned. It is never sent to the client, but a handle can read it to translate
 * the error explicitly:
 *
 * <pre>{@code
 * boolean notFound = registry.handle(failure, UpstreamError.class)
 *         .filter(upstream -> upstream.status() == 404)
 *         .isPresent();
 * }</pre>
 *
 * @param status the HTTP status, or the nearest one to a gRPC code
 * @param code the {@code code} of the upstream's problem body, or the error code that its SDK reports
 * @param detail the {@code detail} of the upstream's problem body, or the message that its SDK reports
 * @since 0.1.0
 */
public record UpstreamError(int status, Optional<String> code, Optional<String> detail) {

    public UpstreamError {
        Assert.notNull(code, "'code' must not be null");
        Assert.notNull(detail, "'detail' must not be null");
    }
}
