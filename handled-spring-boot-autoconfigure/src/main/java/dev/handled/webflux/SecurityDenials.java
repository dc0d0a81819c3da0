package dev.handled.webflux;

import dev.handled.http.HttpFailures;
import dev.handled.outcome.Outcome;
import java.util.Optional;
import org.springframework.core.Ordered;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/** Unwraps a denial for reactive Security, which unlike its servlet twin looks only at the outermost exception. */
final class SecurityDenials implements WebFilter, Ordered {

    static final String LEFT_TO_SECURITY = SecurityDenials.class.getName() + ".leftToSecurity";

    private final ReactiveProblemWriter writer;

    SecurityDenials(ReactiveProblemWriter writer) {
        this.writer = writer;
    }

    @Override
    public int getOrder() {
        return -99; // just inside Security's filter
    }

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        return chain.filter(exchange).onErrorResume(SecurityDenials::holdsDenial, error -> {
            Outcome outcome = writer.decide(error);
            Optional<RuntimeException> denial = HttpFailures.forSecurity(outcome);
            if (denial.isEmpty() || exchange.getResponse().isCommitted()) {
                return error instanceof AccessDeniedException ? writer.answer(outcome, exchange) : Mono.error(error);
            }
            exchange.getAttributes().put(LEFT_TO_SECURITY, Boolean.TRUE);
            return Mono.error(denial.get());
        });
    }

    private static boolean holdsDenial(Throwable error) {
        if (HttpFailures.isEndless(error)) {
            return false;
        }
        Throwable link = error;
        while (link != null && !(link instanceof AccessDeniedException)) {
            link = link.getCause();
        }
        return link != null;
    }
}
