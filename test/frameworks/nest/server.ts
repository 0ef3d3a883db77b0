import 'reflect-metadata';
import {
  Body,
  Controller,
  Get,
  Module,
  NotFoundException,
  Param,
  Patch,
  Post,
  Res,
  Sse,
  StreamableFile,
  UploadedFile,
  UseInterceptors,
} from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FileInterceptor } from '@nestjs/platform-express';
import {
  ApiBody,
  ApiConsumes,
  ApiExtraModels,
  ApiNotFoundResponse,
  ApiOkResponse,
  ApiProduces,
  ApiProperty,
  DocumentBuilder,
  getSchemaPath,
  PartialType,
  SwaggerModule,
} from '@nestjs/swagger';
import { of } from 'rxjs';

class Baker {
  @ApiProperty() name: string;
  @ApiProperty({ type: Number, nullable: true }) team: number | null;
}
class BakerPatch extends PartialType(Baker) {}
class Loaf {
  @ApiProperty({ enum: ['loaf'] }) kind: string;
  @ApiProperty() flour: string;
}
class Tart {
  @ApiProperty({ enum: ['tart'] }) kind: string;
  @ApiProperty() fruit: string;
}
class Problem {
  @ApiProperty() message: string;
}
class Reading {
  @ApiProperty() degrees: number;
}

@Controller()
@ApiExtraModels(Loaf, Tart, Reading)
class Shop {
  photo: Buffer;

  @Get('motto')
  @ApiOkResponse({ type: String })
  getMotto() {
    return 'Fresh daily';
  }

  @Post('photo')
  @UseInterceptors(FileInterceptor('file'))
  @ApiConsumes('multipart/form-data')
  @ApiBody({
    schema: { type: 'object', properties: { file: { type: 'string', format: 'binary' } } },
  })
  putPhoto(@UploadedFile() file) {
    this.photo = file.buffer;
    return { name: file.originalname, size: file.size };
  }

  @Get('photo')
  getPhoto() {
    return new StreamableFile(this.photo, { type: 'image/png' });
  }

  @Patch('baker')
  @ApiOkResponse({
    type: Baker,
    headers: { 'X-Revision': { required: true, schema: { type: 'integer' } } },
  })
  editBaker(@Body() patch: BakerPatch, @Res({ passthrough: true }) response) {
    response.setHeader('X-Revision', '2');
    return { name: 'Ada', team: 1, ...patch };
  }

  @Get('bakes/:name')
  @ApiOkResponse({
    schema: {
      oneOf: [{ $ref: getSchemaPath(Loaf) }, { $ref: getSchemaPath(Tart) }],
      discriminator: { propertyName: 'kind' },
    },
  })
  @ApiNotFoundResponse({ type: Problem })
  getBake(@Param('name') name: string) {
    if (name !== 'rye') throw new NotFoundException(`No ${name}`);
    return { kind: 'loaf', flour: name };
  }

  @Sse('oven')
  @ApiProduces('text/event-stream')
  @ApiOkResponse({ type: Reading })
  watchOven() {
    return of({ data: { degrees: 180 } }, { data: { degrees: 200 } });
  }
}

@Module({ controllers: [Shop] })
// eslint-disable-next-line @typescript-eslint/no-extraneous-class -- Nest's modules are such classes.
class ShopModule {}

const app = await NestFactory.create(ShopModule, { logger: ['error'] });
const document = SwaggerModule.createDocument(app, new DocumentBuilder().build(), {
  operationIdFactory: (_controller, method) => method,
});
SwaggerModule.setup('docs', app, document, { jsonDocumentUrl: 'openapi.json' });
await app.listen(0, '127.0.0.1');
console.log(await app.getUrl());
