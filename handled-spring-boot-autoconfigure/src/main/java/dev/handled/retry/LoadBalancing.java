package dev.handled.retry;

import dev.handled.internal.model.RetrySignal;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRequest;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.client.ClientHttpRequestExecution;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.util.ClassUtils;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFilterFunction;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import reactor.core.publisher.Mono;

/**
 * Fits the policy to Spring Cloud LoadBalancer. One instance's 503 says nothing about the others, so a call for which the
 * load balancer has chosen such an instance asks it again, without sending anything.
 */
final class LoadBalancing {

    /** Set on a request while the load balancer has it, to whether it would be asked again. */
    private static final String MAY_CHOOSE_AGAIN = LoadBalancing.class.getName();

    /** Concurrent calls share a round robin, so the same instance can come up several times in a row. */
    private static final int MAX_CHOICES = 20;

    private LoadBalancing() {}

    static boolean isLoadBalancer(Object interceptor) {
        return ClassUtils.getUserClass(interceptor)
                .getName()
                .startsWith("org.springframework.cloud.client.loadbalancer.");
    }

    static boolean isBalanced(Map<String, Object> attributes) {
        return attributes.containsKey(MAY_CHOOSE_AGAIN);
    }

    static boolean mayChooseAgain(Map<String, Object> attributes) {
        return Boolean.TRUE.equals(attributes.get(MAY_CHOOSE_AGAIN));
    }

    private static boolean isHeldInstance(HttpStatusCode status, HttpHeaders headers) {
        return status.value() == 503
                && headers.containsHeaderValue(RetrySignal.POLICY_HEADER, RetrySignal.NOT_SENT.name());
    }

    /** Wraps the load balancer's interceptor. */
    record Interceptor(ClientHttpRequestInterceptor loadBalancer) implements ClientHttpRequestInterceptor {

        @Override
        public ClientHttpResponse intercept(HttpRequest request, byte[] body, ClientHttpRequestExecution execution)
                throws IOException {
            AtomicBoolean sent =
                    new AtomicBoolean(); // the load balancer's own retry may have sent the request elsewhere first
            ClientHttpRequestExecution watched = (chosen, bytes) -> {
                boolean sentBefore = sent.getAndSet(true);
                ClientHttpResponse response = execution.execute(chosen, bytes);
                sent.set(sentBefore || !isHeldInstance(response.getStatusCode(), response.getHeaders()));
                return response;
            };
            try {
                for (int choice = 1; ; choice++) {
                    request.getAttributes().put(MAY_CHOOSE_AGAIN, choice < MAX_CHOICES);
                    ClientHttpResponse response =
                            loadBalancer.intercept(ClientPolicyInterceptor.withOwnHeaders(request), body, watched);
                    if (choice == MAX_CHOICES
                            || sent.get()
                            || !isHeldInstance(response.getStatusCode(), response.getHeaders())) {
                        return response;
                    }
                    response.close();
                }
            } finally {
                request.getAttributes().remove(MAY_CHOOSE_AGAIN);
            }
        }
    }

    /** Wraps the load balancer's WebClient filter. */
    record Filter(ExchangeFilterFunction loadBalancer) implements ExchangeFilterFunction {

        @Override
        public Mono<ClientResponse> filter(ClientRequest request, ExchangeFunction next) {
            return choose(1, request, next);
        }

        private Mono<ClientResponse> choose(int choice, ClientRequest request, ExchangeFunction next) {
            ClientRequest marked = ClientRequest.from(request)
                    .attribute(MAY_CHOOSE_AGAIN, choice < MAX_CHOICES)
                    .build();
            AtomicBoolean sent = new AtomicBoolean();
            ExchangeFunction watched = chosen -> Mono.defer(() -> {
                boolean sentBefore = sent.getAndSet(true);
                return next.exchange(chosen)
                        .doOnNext(response -> sent.set(sentBefore
                                || !isHeldInstance(
                                        response.statusCode(),
                                        response.headers().asHttpHeaders())));
            });
            return loadBalancer
                    .filter(marked, watched)
                    .flatMap(response -> choice < MAX_CHOICES
                                    && !sent.get()
                                    && isHeldInstance(
                                            response.statusCode(),
                                            response.headers().asHttpHeaders())
                            ? response.releaseBody().then(Mono.defer(() -> choose(choice + 1, request, next)))
                            : Mono.just(response));
        }
    }
}
