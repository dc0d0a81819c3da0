package dev.handled.catalog.codes;

public class ShopException extends RuntimeException {

    private final transient Coded error;
    private final transient Object args;

    public ShopException(Coded error, Object args) {
        this(error, args, "secret", null);
    }

    public ShopException(Coded error, Object args, String message, Throwable cause) {
        super(message, cause);
        this.error = error;
        this.args = args;
    }

    public Coded getError() {
        return error;
    }

    public Object getArgs() {
        return args;
    }
}
