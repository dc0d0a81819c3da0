package dev.handled.property;

import org.springframework.util.Assert;

/**
 * Text meant for the client, sent as {@code detail}. It is never evaluated as a format or an expression.
 *
 * <pre>{@code
 * Handle<PublicMessage> message = Handle.on(OutOfStockException.class, e -> new PublicMessage("Sold out"));
 * }</pre>
 *
 * @since 0.1.0
 */
public record PublicMessage(String value) {

    public PublicMessage {
        Assert.notNull(value, "A public message must not be null");
    }
}
