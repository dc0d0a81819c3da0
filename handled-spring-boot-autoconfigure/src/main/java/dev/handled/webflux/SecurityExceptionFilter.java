package dev.handled.webflux;

import dev.handled.http.HttpFailures;
import dev.handled.internal.http.SecurityFailures;
import dev.handled.outcome.Outcome;
import java.util.Optional;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.core.Ordered;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/**
 * Unwraps access-denied and authentication exceptions for reactive Spring Security, which, unlike the servlet version,
 * looks only at the outermost exception.
 */
final class SecurityExceptionFilter implements WebFilter, Ordered, AopInfrastructureBean {

    static final String LEFT_TO_SECURITY = SecurityExceptionFilter.class.getName() + ".leftToSecurity";

    private final ReactiveProblemWriter writer;

    SecurityExceptionFilter(ReactiveProblemWriter writer) {
        this.writer = writer;
    }

    @Override
    public int getOrder() {
        return -99; // just inside Security's filter
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        return chain.filter(exchange).onErrorResume(SecurityFailures::within, error -> {
            Outcome outcome = writer.decide(error, exchange);
            Optional<RuntimeException> denial = HttpFailures.forSecurity(outcome);
            if (denial.isEmpty() || exchange.getResponse().isCommitted()) {
                return SecurityFailures.isType(error.getClass()) ? writer.answer(outcome, exchange) : Mono.error(error);
            }
            exchange.getAttributes().put(LEFT_TO_SECURITY, outcome);
            return Mono.error(denial.get());
        });
    }
}
