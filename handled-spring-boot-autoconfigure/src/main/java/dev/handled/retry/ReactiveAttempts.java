package dev.handled.retry;

import dev.handled.internal.exception.AlreadyRetried;
import dev.handled.internal.model.RetrySignal;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** The retry loop of one WebClient call. Create it on the thread that subscribes to the call. */
final class ReactiveAttempts {

    private static final AtomicBoolean WARNED = new AtomicBoolean();

    /**
     * A failed attempt.
     *
     * @param exception what the client would throw for it
     * @param status of the response, or 0 where there was none
     * @param untouched gives it to the caller as it came
     * @param discard frees its connection
     * @param discarded gives it to the caller after that
     */
    private record Failure(
            Throwable exception,
            int status,
            Mono<ClientResponse> untouched,
            Mono<Void> discard,
            Mono<ClientResponse> discarded) {}

    private final ClientRequest request;
    private final ExchangeFunction attempt;
    private final ClientCall call;
    private final RepeatableBody body;
    private final FirstAttempt first;

    /** If the first attempt's filters were allowed to block, so are those of a retry. */
    private final Scheduler scheduler =
            Schedulers.isInNonBlockingThread() ? Schedulers.parallel() : Schedulers.boundedElastic();

    /** An earlier attempt that may have done its work, which the caller must get in place of a later refusal. */
    private @Nullable Mono<ClientResponse> uncertain;

    /** What the caller would have got without the running retry. */
    private @Nullable Mono<ClientResponse> previous;

    ReactiveAttempts(
            ClientRequest request, ExchangeFunction attempt, ClientCall call, RepeatableBody body, FirstAttempt first) {
        this.request = request;
        this.attempt = attempt;
        this.call = call;
        this.body = body;
        this.first = first;
    }

    Mono<ClientResponse> start() {
        return Mono.defer(() -> attempt.exchange(request))
                .flatMap(PeekedClientResponse::of)
                .map(this::afterResponse)
                .onErrorResume(thrown -> {
                    Mono<ClientResponse> error = Mono.defer(() -> fail(thrown));
                    return Mono.just(afterFailure(new Failure(thrown, 0, error, Mono.empty(), error)));
                })
                .flatMap(Function.identity());
    }

    private Mono<ClientResponse> afterResponse(PeekedClientResponse peeked) {
        ClientResponse response = peeked.response();
        if (peeked.failure() == null) {
            call.succeeded();
            return Mono.just(response);
        }
        return afterFailure(new Failure(
                peeked.failure(),
                response.statusCode().value(),
                Mono.just(response),
                peeked.discard(),
                peeked.discarded()));
    }

    private Mono<ClientResponse> afterFailure(Failure failure) {
        if (previous != null && !call.attemptPassedTheFilters()) {
            if (failure.status() == 0 && WARNED.compareAndSet(false, true)) {
                LogFactory.getLog(ClientPolicy.class)
                        .warn(
                                "A retry to " + UriParts.hostOf(request.url())
                                        + " was not sent, because a WebClient filter failed or changed the URL when it ran again on another thread. The caller gets the earlier failure. This is logged once.",
                                failure.exception());
            }
            return toCaller(failure.discard().then(previous));
        }
        Duration delay = body.canBeSent() ? call.delayAfter(failure.exception(), failure.status()) : null;
        Mono<ClientResponse> outweighing =
                uncertain != null && call.isRefusal(failure.exception(), failure.status()) ? uncertain : null;
        if (delay == null) {
            return toCaller(outweighing != null ? failure.discard().then(outweighing) : failure.untouched());
        }
        first.end();
        previous = outweighing != null ? outweighing : failure.discarded();
        if (call.outweighsARefusal(failure.exception())) {
            uncertain = failure.discarded();
        }
        return failure.discard().then(Mono.delay(delay).publishOn(scheduler)).then(Mono.defer(this::start));
    }

    private Mono<ClientResponse> toCaller(Mono<ClientResponse> failure) {
        return call.hasUsedItsRetries()
                ? failure.map(response -> response.mutate()
                                .header(RetrySignal.POLICY_HEADER, RetrySignal.RETRIED.name())
                                .build())
                        .doOnError(AlreadyRetried::mark)
                : failure;
    }

    private Mono<ClientResponse> fail(Throwable thrown) {
        if (call.retries() > 0 && ClientRetryCount.before(thrown) == 0) {
            thrown.addSuppressed(new ClientRetryCount(call.retries()));
        }
        return Mono.error(thrown);
    }
}
