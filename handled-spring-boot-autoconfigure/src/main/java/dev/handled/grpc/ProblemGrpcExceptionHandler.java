package dev.handled.grpc;

import dev.handled.HandleRegistry;
import dev.handled.HandleSource;
import dev.handled.internal.exception.StackFrames;
import dev.handled.outcome.FailedOperation;
import dev.handled.outcome.Outcome;
import dev.handled.outcome.OutcomeResolver;
import io.grpc.Status;
import io.grpc.StatusException;
import io.grpc.StatusRuntimeException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.grpc.server.exception.GrpcExceptionHandler;

/** Maps every exception that the application's own handlers decline to a gRPC status. */
final class ProblemGrpcExceptionHandler implements GrpcExceptionHandler, Ordered {

    private final HandleRegistry registry;
    private final OutcomeResolver resolver;
    private final ErrorDomain domain;
    private final boolean retryHeaders;

    ProblemGrpcExceptionHandler(
            HandleRegistry registry, OutcomeResolver resolver, ErrorDomain domain, boolean retryHeaders) {
        this.retryHeaders = retryHeaders;
        this.domain = domain;
        this.registry = registry;
        this.resolver = resolver;
    }

    @Override
    public int getOrder() {
        return Ordered.LOWEST_PRECEDENCE;
    }

    @Override
    public StatusException handleException(Throwable error) {
        Locale locale = OutermostInterceptor.currentLocale();
        Outcome outcome = resolver.resolve(error, FailedOperation.in(locale));
        Throwable raised = deliberateStatus(outcome, error);
        if (raised != null) {
            return Status.fromThrowable(raised).withCause(null).asException(Status.trailersFromThrowable(raised));
        }
        return RichStatus.of(
                outcome,
                resolver.describe(outcome, () -> locale).detail(),
                resolver.report(outcome, OutermostInterceptor::currentMethod),
                domain,
                retryHeaders && outcome.stopsAutomaticRetries());
    }

    /** Finds a status that the service raised on purpose, and that no wrapper or handle of the application overrules. */
    private @Nullable Throwable deliberateStatus(Outcome outcome, Throwable error) {
        if (outcome.decidedBy()
                .filter(source -> !source.builtIn() && !isCatchAll(source, outcome))
                .isPresent()) {
            return null;
        }
        Object candidate = outcome.decidedAt()
                .or(() -> registry.handle(error, StatusRuntimeException.class))
                .or(() -> registry.handle(error, StatusException.class))
                .orElse(null);
        return isStatus(candidate) && candidate instanceof Throwable status && !cameFromStub(status) ? status : null;
    }

    /** A catch-all mapping, such as one for {@code RuntimeException}, does not override a gRPC status exception. */
    private static boolean isCatchAll(HandleSource source, Outcome outcome) {
        return isStatus(outcome.decidedAt().orElse(null))
                && (source.errorType() == RuntimeException.class || source.errorType() == Exception.class);
    }

    private static boolean isStatus(@Nullable Object candidate) {
        return candidate instanceof StatusRuntimeException || candidate instanceof StatusException;
    }

    /** Only the stack trace distinguishes a failed outgoing call from a status that the service threw on purpose. */
    private static boolean cameFromStub(Throwable status) {
        return StackFrames.maker(status, Status.class.getName()::equals)
                .filter(maker -> maker.startsWith("io.grpc.stub.ClientCalls")
                        || maker.startsWith("io.grpc.stub.BlockingClientCall")
                        || maker.startsWith("io.grpc.kotlin.ClientCalls"))
                .isPresent();
    }
}
