package dev.handled.handles.input;

import dev.handled.HandlePack;
import dev.handled.HandleRegistry;
import dev.handled.internal.model.ErrorStatuses;
import dev.handled.internal.model.ValidationStatusSetting;
import dev.handled.internal.text.MessageLookup;
import dev.handled.property.Problem;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * The built-in handles for invalid input. The auto-configured registry already has them. Add them to a registry that
 * you build yourself:
 *
 * <pre>{@code
 * HandleRegistry registry = HandleRegistry.builder().addPack(new InputHandles(beanFactory)).build();
 * }</pre>
 *
 * @since 0.3.0
 */
public final class InputHandles implements HandlePack {

    private final BeanFactory beans;

    /** The bean factory supplies the JSON mapper, if there is one, so that violations use the JSON property names. */
    public InputHandles(BeanFactory beans) {
        this.beans = beans;
    }

    @Override
    public void addTo(HandleRegistry.Builder registry) {
        ClassLoader loader = InputHandles.class.getClassLoader();
        boolean jackson = ClassUtils.isPresent("tools.jackson.databind.json.JsonMapper", loader);
        boolean web = ClassUtils.isPresent("org.springframework.web.ErrorResponse", loader);
        ClientNames json = jackson ? JsonNames.of(beans) : ClientNames.UNCHANGED;
        Supplier<MessageLookup> messages = SingletonSupplier.of(() -> new MessageLookup(beans));
        ViolationLocator inputs = new ViolationLocator(json, web, messages);
        UnaryOperator<Problem> status = web && ValidationStatusSetting.is422(beans)
                ? problem -> problem.with(ErrorStatuses.property(422))
                : UnaryOperator.identity();
        ValidationErrors errors = new ValidationErrors(inputs, status, messages);
        registry.addBuiltIn("method-validation", Problem.class, errors.methodValidation());
        registry.addBuiltInIfPresent(
                "jakarta.validation.ConstraintViolationException",
                "bean-validation",
                Problem.class,
                () -> new ConstraintViolations(inputs, status).handle());
        if (web) {
            registry.addBuiltInIfPresent(
                    "kotlin.reflect.full.KClasses",
                    "kotlin-value",
                    Problem.class,
                    () -> KotlinValueErrors.handle(inputs));
            registry.addBuiltIn("api-version", Problem.class, new ApiVersionErrors(beans, inputs));
            registry.addBuiltIn("form-binding", Problem.class, new FormBindingErrors(inputs));
            registry.addBuiltIn("paging", Problem.class, new PagingErrors(beans, inputs));
            boolean servlet = ClassUtils.isPresent("jakarta.servlet.ServletException", loader);
            registry.addBuiltIn("request-binding", Problem.class, new RequestBindingErrors(inputs, errors, servlet));
            registry.addBuiltIn("raw-input", Problem.class, new RawInputErrors(inputs));
        }
    }
}
