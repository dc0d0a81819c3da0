package dev.handled.catalog.docs;

import java.util.List;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.support.AbstractTestExecutionListener;

/** Fails the test during which the {@link UndeclaredCodeRecorder} noted a code. An error thrown during the request would be swallowed. */
final class UndeclaredCodeListener extends AbstractTestExecutionListener {

    @Override
    public void afterTestMethod(TestContext test) {
        // By name, so that the recorder is not loaded in an application that has no web stack.
        String name = getClass().getPackageName() + ".UndeclaredCodeRecorder";
        if (test.hasApplicationContext() && test.getApplicationContext().containsBean(name)) {
            List<String> findings = test.getApplicationContext()
                    .getBean(name, UndeclaredCodeRecorder.class)
                    .drain();
            if (!findings.isEmpty()) {
                throw new AssertionError(String.join("\n", findings));
            }
        }
    }
}
