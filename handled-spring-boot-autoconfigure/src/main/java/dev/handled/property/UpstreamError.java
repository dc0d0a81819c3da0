package dev.handled.property;

import java.util.Optional;
import org.springframework.util.Assert;

/**
 * What a called service said. It never reaches a client: it is there for a handle that translates on purpose.
 *
 * @param status the HTTP status, or the nearest one to a gRPC code
 * @param code the {@code code} of its problem body, or the error code that its SDK reports
 * @param detail the {@code detail} of its problem body, or the message that its SDK reports
 */
public record UpstreamError(int status, Optional<String> code, Optional<String> detail) {

    public UpstreamError {
        Assert.notNull(code, "'code' must not be null");
        Assert.notNull(detail, "'detail' must not be null");
    }
}
