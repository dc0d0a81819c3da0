package dev.handled.docs;

import java.time.Duration;

/** The types that the examples in the documentation take for granted. */
public final class Examples {

    private Examples() {}

    public static final class QuotaException extends RuntimeException {
        public Duration resetsIn() {
            return Duration.ofSeconds(30);
        }
    }

    public static final class OrderMissing extends RuntimeException {
        public long id() {
            return 7;
        }
    }

    public static final class CarrierException extends RuntimeException {}
}
