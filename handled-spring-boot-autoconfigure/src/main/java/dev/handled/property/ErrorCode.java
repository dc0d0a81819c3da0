package dev.handled.property;

import org.springframework.util.Assert;

/** A stable name that programs match on, sent as {@code code}. It also tags a metric, so keep ids out of it. */
public record ErrorCode(String value) {

    public ErrorCode {
        Assert.hasText(value, "An error code must not be blank");
    }
}
