package dev.handled.sample.orders;

/** What can go wrong with an order. These know nothing of HTTP, or of the library that maps them. */
public abstract sealed class OrderException extends RuntimeException {

    private static final long serialVersionUID = 1L;

    private OrderException(String message) {
        super(message);
    }

    private OrderException(String message, Exception cause) {
        super(message, cause);
    }

    public static final class OrderMissing extends OrderException {

        private static final long serialVersionUID = 1L;

        private final long id;

        OrderMissing(long id) {
            super("Order " + id + " is not in the orders table");
            this.id = id;
        }

        public long id() {
            return id;
        }
    }

    public static final class AlreadyShipped extends OrderException {

        private static final long serialVersionUID = 1L;

        private final String trackingCode;

        AlreadyShipped(String trackingCode) {
            super("The order went out as " + trackingCode);
            this.trackingCode = trackingCode;
        }

        public String trackingCode() {
            return trackingCode;
        }
    }

    public static final class TooHeavy extends OrderException {

        private static final long serialVersionUID = 1L;

        private final int maxGrams;

        TooHeavy(int grams, int maxGrams) {
            super(grams + " g is over the limit of " + maxGrams + " g");
            this.maxGrams = maxGrams;
        }

        public int maxGrams() {
            return maxGrams;
        }
    }

    public static final class Undeliverable extends OrderException {
        private static final long serialVersionUID = 1L;

        Undeliverable(HoldReason reason, Exception refusal) {
            super(reason.text(), refusal);
        }
    }
}
