package dev.handled.sample.orders;

/** An enum of codes, as many applications have one. It knows nothing of the library that maps it. */
public enum ParcelError {
    NOT_SHIPPED(409, "Order {0} has not been shipped yet"),
    ON_HOLD(423, "Order {0} is on hold");

    private final int status;
    private final String message;

    ParcelError(int status, String message) {
        this.status = status;
        this.message = message;
    }

    public int status() {
        return status;
    }

    public String message() {
        return message;
    }
}
