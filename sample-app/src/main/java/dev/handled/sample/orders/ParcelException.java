package dev.handled.sample.orders;

import java.util.List;

/** Carries a {@link ParcelError}. */
public final class ParcelException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    private final ParcelError error;
    private final long orderId;

    ParcelException(ParcelError error, long orderId) {
        super(error + " for order " + orderId);
        this.error = error;
        this.orderId = orderId;
    }

    public ParcelError error() {
        return error;
    }

    public List<Long> arguments() {
        return List.of(orderId);
    }
}
