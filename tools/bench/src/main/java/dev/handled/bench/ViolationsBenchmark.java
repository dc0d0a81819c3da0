package dev.handled.bench;

import dev.handled.HandleRegistry;
import dev.handled.handles.web.WebHandles;
import dev.handled.outcome.Outcome;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;
import org.springframework.beans.factory.support.StaticListableBeanFactory;
import org.springframework.core.MethodParameter;
import org.springframework.util.Assert;
import org.springframework.validation.BeanPropertyBindingResult;
import org.springframework.validation.beanvalidation.LocalValidatorFactoryBean;
import org.springframework.web.bind.MethodArgumentNotValidException;

/** Our share of answering a body with many invalid elements: from the validator's real result to the list that is sent. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
// Touched in advance, or the largest case would measure the operating system handing out pages.
@Fork(
        value = 1,
        jvmArgs = {"-Xms1g", "-Xmx1g", "-XX:+AlwaysPreTouch"})
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
public class ViolationsBenchmark {

    @Param({"1000", "10000", "100000"})
    public int elements;

    private HandleRegistry registry = HandleRegistry.builder().build();
    private Object error = "not set up";

    @Setup
    public void validate() throws NoSuchMethodException {
        StormSide.Basket basket = new StormSide.Basket(
                Stream.generate(() -> new StormSide.Item(0)).limit(elements).toList());
        BeanPropertyBindingResult errors = new BeanPropertyBindingResult(basket, "basket");
        try (LocalValidatorFactoryBean validator = new LocalValidatorFactoryBean()) {
            validator.afterPropertiesSet();
            validator.validate(basket, errors);
        }
        error = new MethodArgumentNotValidException(
                new MethodParameter(StormSide.class.getDeclaredMethod("basket", StormSide.Basket.class), 0), errors);
        HandleRegistry.Builder builder = HandleRegistry.builder();
        WebHandles.addTo(builder, new StaticListableBeanFactory());
        registry = builder.build();
        Assert.state(answer() == elements, "Violations were lost");
    }

    @Benchmark
    public int answer() {
        Outcome outcome = Outcome.of(registry, error);
        return outcome.violations().size() + outcome.omittedViolations();
    }
}
