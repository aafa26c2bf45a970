import { ConsoleLogger, Controller, Get, Logger, Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";

@Controller()
class OrdersController {
  private readonly logger = new Logger("Orders");

  @Get("order")
  order(): string {
    this.logger.log("order placed");
    this.logger.debug("cart has 2 items");
    this.logger.warn("only 2 left of teapot");
    const error = new Error("payment declined");
    this.logger.error(error.message, error.stack);
    this.logger.fatal("db is gone");
    return "ok";
  }

  @Get("fail")
  fail(): never {
    throw new RangeError("no such order");
  }
}

@Module({ controllers: [OrdersController] })
class AppModule {}

async function bootstrap(): Promise<void> {
  const logger = new ConsoleLogger({ json: process.env.NEST_JSON === "1" });
  const app = await NestFactory.create(AppModule, { logger });
  await app.listen(Number(process.env.PORT), "127.0.0.1");
}

void bootstrap();
