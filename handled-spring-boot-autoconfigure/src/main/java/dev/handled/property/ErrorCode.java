package dev.handled.property;

import org.springframework.util.Assert;

/**
 * A stable identifier that clients match on, sent as {@code code}. It is also a metric tag, so keep ids out of it.
 *
 * <pre>{@code
 * Handle<ErrorCode> code = Handle.on(OutOfStockException.class, e -> new ErrorCode("out_of_stock"));
 * }</pre>
 *
 * @since 0.1.0
 */
public record ErrorCode(String value) {

    public ErrorCode {
        Assert.hasText(value, "An error code must not be blank");
    }
}
