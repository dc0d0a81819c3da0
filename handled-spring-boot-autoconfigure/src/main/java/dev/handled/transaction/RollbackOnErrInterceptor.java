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
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.interceptor.RuleBasedTransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionInterceptor;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/**
 * Wraps Spring's transaction interceptor. A returned {@code Err} is thrown inside the transaction and returned again
 * outside it, so that propagation, savepoints and synchronizations behave exactly as for an exception.
 */
final class RollbackOnErrInterceptor implements MethodInterceptor {

    private static final boolean REACTOR =
            ClassUtils.isPresent("reactor.core.Exceptions", RollbackOnErrInterceptor.class.getClassLoader());

    private final TransactionInterceptor delegate;
    private final DoomedTransactionLog doomed = new DoomedTransactionLog();

    RollbackOnErrInterceptor(TransactionInterceptor delegate) {
        this.delegate = delegate;
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        ReactiveErrRollback reactive = REACTOR ? new ReactiveErrRollback(call.getMethod()) : null;
        try {
            Inside inside = new Inside(call, reactive);
            Object returned = delegate.invoke(inside);
            if (returned instanceof CompletableFuture<?> future && future != inside.returned) {
                return unwrapSignal(future);
            }
            return reactive != null && returned != null ? reactive.returnAgain(returned) : returned;
        } catch (RollbackSignal signal) {
            if (TransactionSynchronizationManager.isActualTransactionActive()) {
                doomed.note(call.getMethod(), attributeOf(call));
            }
            return signal.returned;
        } catch (UnexpectedRollbackException rollback) {
            doomed.explain(call.getMethod());
            throw rollback;
        } finally {
            if (!TransactionSynchronizationManager.isActualTransactionActive()) {
                doomed.forget();
            }
        }
    }

    /**
     * A reactive transaction manager invokes the method later and returns its own future, which the
     * {@link RollbackSignal} completes exceptionally. This method restores the returned value.
     */
    @SuppressWarnings(
            "FutureReturnValueIgnored") // a dependent stage would wrap the failure, and not pass on a cancellation
    private static CompletableFuture<?> unwrapSignal(CompletableFuture<?> future) {
        CompletableFuture<@Nullable Object> result = new CompletableFuture<>();
        future.whenComplete((value, failure) -> {
            if (failure instanceof RollbackSignal signal && signal.returned instanceof CompletionStage<?> done) {
                done.thenAccept(result::complete);
            } else if (failure != null) {
                result.completeExceptionally(failure);
            } else {
                result.complete(value);
            }
        });
        result.whenComplete((value, failure) -> future.cancel(true));
        return result;
    }

    /**
     * An {@code Err} rolls back unless its method is read-only, or a no-rollback rule matches its exception. Spring's default of committing on a
     * checked exception does not apply.
     */
    private boolean rollsBack(@Nullable Object returned, MethodInvocation call) {
        Object error = ErrFinder.in(returned);
        TransactionAttribute attribute = error != null ? attributeOf(call) : null;
        if (error == null || (attribute != null && attribute.isReadOnly())) {
            return false;
        }
        return !(error instanceof Throwable thrown
                && attribute instanceof RuleBasedTransactionAttribute rules
                && !rules.rollbackOn(thrown)
                && rules.getRollbackRules().stream().anyMatch(rule -> rule.getDepth(thrown) >= 0));
    }

    private @Nullable TransactionAttribute attributeOf(MethodInvocation call) {
        Object target = call.getThis();
        return Objects.requireNonNull(delegate.getTransactionAttributeSource())
                .getTransactionAttribute(call.getMethod(), target != null ? AopUtils.getTargetClass(target) : null);
    }

    private final class Inside implements MethodInvocation {

        private final MethodInvocation call;
        private final @Nullable ReactiveErrRollback reactive;
        private @Nullable Object returned;

        Inside(MethodInvocation call, @Nullable ReactiveErrRollback reactive) {
            this.call = call;
            this.reactive = reactive;
        }

        @Override
        public @Nullable Object proceed() throws Throwable {
            Object returned = call.proceed();
            this.returned = returned;
            if (returned != null && rollsBack(returned, call)) {
                throw new RollbackSignal(returned);
            }
            return reactive != null && returned != null
                    ? reactive.fail(returned, value -> rollsBack(value, call))
                    : returned;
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
