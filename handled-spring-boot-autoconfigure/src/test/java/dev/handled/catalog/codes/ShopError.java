package dev.handled.catalog.codes;

import org.springframework.http.HttpStatus;

/** An application's enum of codes, which knows nothing of the starter. */
public enum ShopError implements Coded {
    SUCCESS(HttpStatus.OK, "S0", "Fine"),
    ORDER_MISSING(HttpStatus.NOT_FOUND, "S1", "No order {0}"),
    CARD_DECLINED(HttpStatus.PAYMENT_REQUIRED, "S2", "The {bank} bank can't take {amount}"),
    DAMAGED(HttpStatus.INTERNAL_SERVER_ERROR, "S3", null);

    private final HttpStatus status;
    private final String code;
    private final String message;

    ShopError(HttpStatus status, String code, String message) {
        this.status = status;
        this.code = code;
        this.message = message;
    }

    public HttpStatus getStatus() {
        return status;
    }

    public String getCode() {
        return code;
    }

    public String getMessage() {
        return message;
    }
}
