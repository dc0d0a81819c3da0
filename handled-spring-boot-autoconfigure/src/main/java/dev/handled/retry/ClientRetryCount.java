package dev.handled.retry;

import dev.handled.internal.exception.AlreadyRetried;
import dev.handled.internal.exception.CauseChain;
import dev.handled.internal.exception.OptionalTypes;
import java.util.function.Predicate;
import org.springframework.http.HttpRequest;
import org.springframework.web.reactive.function.client.WebClientResponseException;

/** Tells a retrier downstream, which a reactive client cannot see, how often the client has retried already. */
final class ClientRetryCount extends AlreadyRetried {

    private static final long serialVersionUID = 1L;

    private static final Predicate<Class<?>> RESPONSE_EXCEPTIONS =
            OptionalTypes.extending("org.springframework.web.reactive.function.client.WebClientResponseException");

    private final int times;

    ClientRetryCount(int times) {
        super("The client made " + (times + 1) + " attempts");
        this.times = times;
    }

    static int before(Throwable failure) {
        for (Throwable cause : CauseChain.of(failure)) {
            for (Throwable note : cause.getSuppressed()) {
                if (note instanceof ClientRetryCount retried) {
                    return retried.times;
                }
            }
            if (RESPONSE_EXCEPTIONS.test(cause.getClass())) {
                return ResponseExceptions.retries(cause);
            }
        }
        return 0;
    }

    /** The exception for a response is created after the client's filters have run, but it holds the request. */
    private static final class ResponseExceptions {
        static int retries(Throwable response) {
            HttpRequest request = ((WebClientResponseException) response).getRequest();
            return request != null && request.getAttributes().get(ClientCall.ATTRIBUTE) instanceof ClientCall call
                    ? call.retries()
                    : 0;
        }
    }
}
