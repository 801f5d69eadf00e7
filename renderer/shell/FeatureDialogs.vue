<script setup lang="ts">
/** The dialogs that answer commands, whether or not a project is open. */
import CompareDialog from '../compare/CompareDialog.vue';
import ExportDialog from '../export/ExportDialog.vue';
import ImportDialog from '../import/ImportDialog.vue';
import FileBrowser from '../project/FileBrowser.vue';
import { browsing } from '../project/file-dialogs.ts';
</script>

<template>
  <ImportDialog />
  <ExportDialog />
  <CompareDialog />
  <FileBrowser v-if="browsing" :request="browsing.request" @choose="browsing.answer" @close="browsing.answer()" />
</template>
