package dev.handled.catalog.docs;

import dev.handled.catalog.ApiProblems;
import dev.handled.internal.catalog.DefaultProblemCatalog;
import dev.handled.internal.model.InvalidConfigurationException;
import java.lang.reflect.Method;
import java.util.Objects;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.stereotype.Controller;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Stops start-up where a controller's {@link ApiProblems} names an unknown code. */
final class ApiProblemsCheck implements SmartInitializingSingleton {

    private final ApplicationContext context;

    ApiProblemsCheck(ApplicationContext context) {
        this.context = context;
    }

    @Override
    public void afterSingletonsInstantiated() {
        ApiProblemsReader reader = new ApiProblemsReader(context.getBean(DefaultProblemCatalog.class));
        try {
            for (String name : context.getBeanNamesForAnnotation(Controller.class)) {
                Class<?> controller =
                        ClassUtils.getUserClass(Objects.requireNonNullElse(context.getType(name), Object.class));
                reader.on(controller);
                for (Method method :
                        ReflectionUtils.getUniqueDeclaredMethods(controller, ReflectionUtils.USER_DECLARED_METHODS)) {
                    reader.on(method);
                }
            }
        } catch (InvalidConfigurationException unknown) {
            // A test slice turns this off. It loads the controllers, but not the application's configuration classes.
            if (context.getEnvironment()
                    .getProperty(EnableAutoConfiguration.ENABLED_OVERRIDE_PROPERTY, Boolean.class, true)) {
                throw unknown;
            }
            LogFactory.getLog(ApiProblems.class)
                    .warn(unknown.description + " A test slice must @Import the class that declares it.");
        }
    }
}
