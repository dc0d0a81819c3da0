package dev.handled.transaction;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.transaction.interceptor.RuleBasedTransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAttributeSource;
import org.springframework.transaction.interceptor.TransactionInterceptor;
import org.springframework.util.ClassUtils;

/**
 * Stands around Spring's transaction interceptor. It throws a returned {@code Err} on the inside and returns it again on the
 * outside, so that propagation, savepoints and synchronizations act exactly as for a throw.
 */
final class RollbackOnErrInterceptor implements MethodInterceptor {

    private static final boolean REACTOR =
            ClassUtils.isPresent("reactor.core.Exceptions", RollbackOnErrInterceptor.class.getClassLoader());

    private final TransactionInterceptor springs;

    RollbackOnErrInterceptor(TransactionInterceptor springs) {
        this.springs = springs;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        ReactiveErrRollback later = REACTOR ? new ReactiveErrRollback(call.getMethod()) : null;
        try {
            Inside inside = new Inside(call, later);
            Object returned = springs.invoke(inside);
            if (returned instanceof CompletableFuture<?> future && future != inside.returned) {
                return withoutUndo(future);
            }
            return later != null && returned != null ? later.returnAgain(returned) : returned;
        } catch (RollbackSignal undo) {
            return undo.returned;
        }
    }

    /** A reactive manager calls the method later, and answers with a future of its own. */
    @SuppressWarnings(
            "FutureReturnValueIgnored") // a dependent stage would wrap the failure, and not pass on a cancellation
    private static CompletableFuture<?> withoutUndo(CompletableFuture<?> springs) {
        CompletableFuture<@Nullable Object> own = new CompletableFuture<>();
        springs.whenComplete((value, failure) -> {
            if (failure instanceof RollbackSignal undo && undo.returned instanceof CompletionStage<?> done) {
                done.thenAccept(own::complete);
            } else if (failure != null) {
                own.completeExceptionally(failure);
            } else {
                own.complete(value);
            }
        });
        own.whenComplete((value, failure) -> springs.cancel(true));
        return own;
    }

    /** A checked exception commits only by default, which does not count: it takes a rule that names it. */
    private boolean rollsBack(@Nullable Object returned, MethodInvocation call) {
        Object error = ErrFinder.in(returned);
        if (!(error instanceof Throwable thrown)) {
            return error != null;
        }
        TransactionAttributeSource source = Objects.requireNonNull(springs.getTransactionAttributeSource());
        Object target = call.getThis();
        return !(source.getTransactionAttribute(
                                call.getMethod(), target != null ? AopUtils.getTargetClass(target) : null)
                        instanceof RuleBasedTransactionAttribute rules
                && !rules.rollbackOn(thrown)
                && rules.getRollbackRules().stream().anyMatch(rule -> rule.getDepth(thrown) >= 0));
    }

    private final class Inside implements MethodInvocation {

        private final MethodInvocation call;
        private final @Nullable ReactiveErrRollback later;
        private @Nullable Object returned;

        Inside(MethodInvocation call, @Nullable ReactiveErrRollback later) {
            this.call = call;
            this.later = later;
        }

        @Override
        public @Nullable Object proceed() throws Throwable {
            Object returned = call.proceed();
            this.returned = returned;
            if (returned != null && rollsBack(returned, call)) {
                throw new RollbackSignal(returned);
            }
            return later != null && returned != null ? later.fail(returned, value -> rollsBack(value, call)) : returned;
        }

        @Override
        public Method getMethod() {
            return call.getMethod();
        }

        @Override
        public @Nullable Object[] getArguments() {
            return call.getArguments();
        }

        @Override
        public @Nullable Object getThis() {
            return call.getThis();
        }

        @Override
        public AccessibleObject getStaticPart() {
            return call.getStaticPart();
        }
    }
}
