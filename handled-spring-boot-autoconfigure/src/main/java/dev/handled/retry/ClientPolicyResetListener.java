package dev.handled.retry;

import org.springframework.test.context.TestContext;
import org.springframework.test.context.support.AbstractTestExecutionListener;

/** Forgets the held-back calls and spent retry tokens after each test, since Spring's tests share an application context. */
final class ClientPolicyResetListener extends AbstractTestExecutionListener {

    @Override
    public void afterTestMethod(TestContext test) {
        if (test.hasApplicationContext()
                && test.getApplicationContext().containsBean("handledClientPolicy")
                && test.getApplicationContext().getBean("handledClientPolicy") instanceof ClientPolicy policy
                && policy.budget != null) { // null in a mock
            policy.budget.refill();
            if (policy.holds != null) {
                policy.holds.clear();
            }
        }
    }
}
