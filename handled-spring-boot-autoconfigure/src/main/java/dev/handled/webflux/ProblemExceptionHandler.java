package dev.handled.webflux;

import dev.handled.http.HttpFailures;
import dev.handled.outcome.Outcome;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.webflux.autoconfigure.error.DefaultErrorWebExceptionHandler;
import org.springframework.boot.webflux.error.ErrorWebExceptionHandler;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebExceptionHandler;
import reactor.core.publisher.Mono;

/**
 * Responds to every error from a controller, route or filter that the application's own handlers do not handle. It has
 * the same order as Boot's error handler and is registered just before it.
 */
final class ProblemExceptionHandler implements WebExceptionHandler, Ordered, AopInfrastructureBean {

    private final ReactiveProblemWriter writer;
    private final boolean ownErrorHandler;

    ProblemExceptionHandler(ReactiveProblemWriter writer, ObjectProvider<ErrorWebExceptionHandler> errorHandlers) {
        this.writer = writer;
        this.ownErrorHandler = errorHandlers.stream()
                .anyMatch(handler -> AopUtils.getTargetClass(handler) != DefaultErrorWebExceptionHandler.class);
    }

    @Override
    public int getOrder() {
        return -1;
    }

    @Override
    public Mono<Void> handle(ServerWebExchange exchange, Throwable error) {
        Outcome outcome = writer.decide(error, exchange);
        boolean leftToOthers = ownErrorHandler || (outcome.status() < 400 && bootReadsTheStatus(error));
        return leftToOthers && !HttpFailures.isDeclared(outcome) ? Mono.error(error) : writer.answer(outcome, exchange);
    }

    /** Boot's handler looks only at the outermost exception, and would turn a wrapped 304 into a 500. */
    private static boolean bootReadsTheStatus(Throwable error) {
        return error instanceof ResponseStatusException
                || AnnotatedElementUtils.hasAnnotation(error.getClass(), ResponseStatus.class);
    }
}
