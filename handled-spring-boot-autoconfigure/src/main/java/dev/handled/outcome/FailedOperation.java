package dev.handled.outcome;

import dev.handled.internal.model.FailedRequest;
import java.util.Locale;
import org.springframework.util.Assert;

/**
 * What an adapter knows about the operation that failed, such as a tool call. It does for {@link OutcomeResolver} what the request
 * does for an HTTP response.
 *
 * <pre>{@code
 * FailedOperation operation = FailedOperation.in(locale).mayHaveWritten(!tool.isReadOnly()).withNamedArguments();
 * }</pre>
 *
 * <p>Instances are immutable: each method returns a copy.
 *
 * @since 0.4.0
 */
public final class FailedOperation {

    final Locale locale;
    final boolean mayHaveWritten;
    final boolean namedArguments;

    private FailedOperation(Locale locale, boolean mayHaveWritten, boolean namedArguments) {
        this.locale = locale;
        this.mayHaveWritten = mayHaveWritten;
        this.namedArguments = namedArguments;
    }

    /** Starts with the caller's locale, into which all texts are translated. */
    public static FailedOperation in(Locale locale) {
        Assert.notNull(locale, "'locale' must not be null");
        return new FailedOperation(locale, false, false);
    }

    /**
     * Says whether a repeat could do harm, as for a POST. If so, a timeout or an outage is not called retryable, since earlier steps
     * may have written something. The application's own rate limit still is.
     */
    public FailedOperation mayHaveWritten(boolean mayHaveWritten) {
        return new FailedOperation(locale, mayHaveWritten, namedArguments);
    }

    /** Makes each violation's pointer start with the name of the method's parameter, as in {@code /input/lines/0/qty}. */
    public FailedOperation withNamedArguments() {
        return new FailedOperation(locale, mayHaveWritten, true);
    }

    FailedRequest asRequest() {
        return new AsRequest(this);
    }

    /** The built-in handles see a request that has no HTTP parts. */
    private record AsRequest(FailedOperation operation) implements FailedRequest {

        @Override
        public Locale locale() {
            return operation.locale;
        }

        @Override
        public boolean mayHaveWritten() {
            return operation.mayHaveWritten;
        }

        @Override
        public boolean hasNamedArguments() {
            return operation.namedArguments;
        }
    }
}
