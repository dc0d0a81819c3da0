package dev.handled.docs;

import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.web.ErrorResponseException;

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

    public static final class AcmeException extends RuntimeException {

        private final int status;

        public AcmeException(int status, Throwable cause) {
            super(cause);
            this.status = status;
        }

        public int status() {
            return status;
        }

        public Map<String, List<String>> headers() {
            return Map.of("retry-after", List.of("30"));
        }

        public byte[] body() {
            return new byte[0];
        }
    }

    public static final class PaymentDeclined extends RuntimeException {}

    public static final class DeclinedResponse extends ErrorResponseException {
        public DeclinedResponse(PaymentDeclined cause) {
            super(HttpStatus.PAYMENT_REQUIRED, cause);
            setType(URI.create("urn:shop:declined"));
            setTitle("Declined");
            setDetail("Try another card");
            getBody().setProperty("code", "card_declined");
            getBody().setProperty("attempts", 2);
            getHeaders().set("X-Bank", "north");
        }
    }
}
